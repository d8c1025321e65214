.PHONY: bench bench-scale bench-speed-program

bench-speed-program: build
	@node_modules/.bin/esbuild e2e/bench/speed/main.ts e2e/bench/speed/scale.ts --bundle --packages=external \
	  --platform=node --format=esm --splitting --tsconfig=tsconfig.json --outdir=test-results/bench-speed --log-level=warning

# Needs Linux, Python 3.11 with venv, and ripgrep. ONLY picks some of: peers, embedded, team.
bench: bench-speed-program
	@$(WITH_STACK) $(NODE) test-results/bench-speed/main.js --only "$(ONLY)" --load-seconds "$(or $(LOAD_SECONDS),120)"

# CODE: folders of real code, separated by colons, with 20,000 distinct files among them.
bench-scale: bench-speed-program
	@$(WITH_STACK) $(NODE) test-results/bench-speed/scale.js "$(CODE)"
