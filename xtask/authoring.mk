# The targets for authors of descriptions. The Makefile includes this file.

.PHONY: try verdict pages mutants c-library

try: ## After editing a description: show what changed, run the tables, rebuild the core
	@.ci/needs build
	@MAKE="$(MAKE)" xtask/verdict --rebuild "$(TARGET)" $(TABLES)

verdict: ## The first half of `try`, which fails when a table does; TABLES picks some by name
	@.ci/needs build
	@xtask/verdict "$(TARGET)" $(TABLES)

pages: ## Regenerate docs/chips and the two schemas
	@.ci/needs build
	cargo run --quiet -p startbit -- export markdown --to docs/chips
	cargo run --quiet -p startbit -- export schema --to chips
	cargo run --quiet -p startbit -- export board-schema --to boards

mutants: all ## Change every line of the descriptions, and see whether a table notices; CHIPS picks some
	"$(RELEASE)/startbit" mutants chips tests/golden --survivors tests/golden/survivors --pass-mark 95 \
		$(addprefix --only=,$(CHIPS))

c-library: ## Build the C library, with its header and pkg-config file, in target/c-library
	@.ci/needs build
	cargo build --release --locked -p startbit-c
	xtask/c-library "$(RELEASE)" "$(TARGET)/c-library"
