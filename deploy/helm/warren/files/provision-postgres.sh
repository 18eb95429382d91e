#!/bin/bash
# Gives each schema in WARREN_SCHEMAS an owner, warren_<schema>, who can reach nothing else in the database. Its password
# is <SCHEMA>_PASSWORD. psql's own variables say where to connect. It may run any number of times.
set -euo pipefail

for schema in $WARREN_SCHEMAS; do
  psql --quiet --no-psqlrc --set ON_ERROR_STOP=1 --set "schema=$schema" --set "role=warren_$schema" \
    --set "variable=${schema^^}_PASSWORD" <<'SQL'
\getenv password :variable
SELECT format('CREATE ROLE %I LOGIN', :'role') WHERE to_regrole(:'role') IS NULL \gexec
ALTER ROLE :"role" PASSWORD :'password';
REVOKE ALL ON DATABASE :"DBNAME" FROM PUBLIC;
GRANT CONNECT ON DATABASE :"DBNAME" TO :"role";
REVOKE ALL ON SCHEMA public FROM PUBLIC;
SELECT format('CREATE SCHEMA %I AUTHORIZATION %I', :'schema', :'role') WHERE to_regnamespace(:'schema') IS NULL \gexec
SQL
done
