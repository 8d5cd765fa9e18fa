#include "base/constants.h"
