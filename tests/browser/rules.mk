.PHONY: test-browser
test-browser: bats-browser
