# Installing and packaging.

INSTALL_SCRIPT = BUILD='$(BUILD)' VERSION='$(VERSION)' LIBS=$(call quoted,$(strip $(RS_LIBS))) \
                 PROGRAMS='$(notdir $(PROGRAMS))' SONAME='$(SONAME)'
TARBALL = $(BUILD)/radstep-$(VERSION).tar.gz
SHIPPED = .ci .clang-format .clang-tidy .gitignore CHANGELOG.md CITATION.cff COPYING Makefile \
          README.md cmd doc examples include lib man mk share tests

.PHONY: install uninstall dist deb

install: all
install uninstall:
	@$(INSTALL_SCRIPT) mk/install.sh $@ "$(DESTDIR)" "$(PREFIX)"

# A checkout ships what git tracks, and an unpacked tarball what it has.
dist:
	@mkdir -p $(BUILD)
	@if [ -e .git ]; then git ls-files $(SHIPPED); else find $(SHIPPED) -type f; fi >$(BUILD)/shipped
	@LC_ALL=C sort $(BUILD)/shipped | tar -czf $(TARBALL) --owner=0 --group=0 --numeric-owner \
	    --transform 's,^,radstep-$(VERSION)/,' -T -
	@echo $(TARBALL)

# The programs find their presets from where they stand, so any PREFIX serves.
deb: all
	@$(INSTALL_SCRIPT) mk/deb.sh
