.DEFAULT_GOAL := build
.PHONY: install build docs start test lint typecheck stack stack-down start-team up down

NODE := node_modules/node/bin/node
# Prefix for a command that needs the four servers; it finds them with teamServers().
WITH_STACK := $(NODE) infra/stack/main.ts exec

export PATH := $(CURDIR)/node_modules/node/bin:$(PATH)

# SOURCE reaches the shell unexpanded and through the environment, so it is never read as code.
override SOURCE := $(value SOURCE)
export SOURCE

install:
	@sh infra/install-dependencies.sh

build: install
	@$(NODE) scripts/build.ts

docs: build
	@$(NODE) scripts/docs.ts
	@$(NODE) services/console/api-types.ts

start: build
	@if [ -n "$$SOURCE" ]; then exec bin/portolan serve --source "$$SOURCE"; \
	else exec bin/portolan serve --first-source "$$(pwd -P)"; fi

test: build
	@sh e2e/console/install-chromium.sh
	@npm run --silent jest

lint: install
	@npm run --silent lint

typecheck: install
	@npm run --silent typecheck
	@npm run --silent typecheck:console

stack: install
	@$(NODE) infra/stack/main.ts up

stack-down: install
	@$(NODE) infra/stack/main.ts down

start-team: build
	@exec $(NODE) infra/team/main.ts

up:
	@docker compose version >/dev/null 2>&1 || { \
	  echo 'make up needs Docker with the Compose plugin. "make start-team" runs the same services without it.' >&2; \
	  exit 1; }
	@sh infra/generate-secrets.sh .env
	docker compose up --build --detach --wait
	@sh infra/print-addresses.sh

down:
	docker compose down

include $(wildcard e2e/bench/*/bench.mk)
