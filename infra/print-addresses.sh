#!/bin/sh
# What "make up" ends with. The link is made inside the gateway, so the token is on no command line.
set -eu

inside=http://127.0.0.1:7420
outside=http://$(docker compose port gateway 7420 | sed -e 's/^0\.0\.0\.0:/127.0.0.1:/' -e 1q)
if link=$(docker compose exec -T gateway sh -c "PORTOLAN_URL=$inside PORTOLAN_TOKEN=\$PORTOLAN_ADMIN_TOKEN portolan console"); then
  # Any other start is PORTOLAN_PUBLIC_URL.
  case $link in "$inside"/*) link=$outside${link#"$inside"} ;; esac
  outside=${link%/#*}
  printf 'Console (signs you in once, within an hour): %s\n' "$link"
fi
printf 'Portolan is ready. MCP URL: %s/mcp\n' "$outside"
echo 'PORTOLAN_ADMIN_TOKEN is in .env'
