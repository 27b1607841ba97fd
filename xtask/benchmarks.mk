# The benchmarks. The Makefile includes this file.

.PHONY: bench bench-edits

bench: all ## Measure speed and memory; GROUPS picks rows
	cargo bench --quiet --locked -p startbit-benchmarks -- $(GROUPS)

bench-edits: ## Measure the seconds from an edit to its verdict and to a rebuilt core
	@xtask/edit-loop "$(TARGET)"
