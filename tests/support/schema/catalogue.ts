import { columnLine, keyLine } from "./models.ts";

const SQLITE_TABLES = `(SELECT name FROM sqlite_master
  WHERE type = 'table' AND name NOT IN ('_prisma_migrations', 'sqlite_sequence')) t`;
const POSTGRES_TABLES = `(SELECT oid, relname FROM pg_class
  WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND relname <> '_prisma_migrations') t`;
const postgresNames = (numbers) => `(SELECT string_agg(attname, ',' ORDER BY position)
  FROM unnest(${numbers}) WITH ORDINALITY AS k(number, position)
  JOIN pg_attribute ON attrelid = t.oid AND attnum = number)`;

const QUERIES = {
  sqlite: {
    columns: `SELECT t.name AS "table", c.name, c.type, c."notnull" AS required, c.dflt_value AS fallback
      FROM ${SQLITE_TABLES}, pragma_table_info(t.name) c`,
    keys: `SELECT t.name AS "table", 'id' AS kind, group_concat(c.name, ',' ORDER BY c.pk) AS columns
      FROM ${SQLITE_TABLES}, pragma_table_info(t.name) c WHERE c.pk GROUP BY t.name
      UNION ALL SELECT t.name, iif(i."unique", 'unique', 'index'), group_concat(c.name, ',' ORDER BY c.seqno)
      FROM ${SQLITE_TABLES}, pragma_index_list(t.name) i, pragma_index_info(i.name) c
      WHERE i.origin <> 'pk' GROUP BY i.name
      UNION ALL SELECT t.name, 'reference', group_concat(f."from", ',' ORDER BY f.seq)
      FROM ${SQLITE_TABLES}, pragma_foreign_key_list(t.name) f GROUP BY t.name, f.id`,
  },
  postgresql: {
    columns: `SELECT relname AS "table", attname AS name, replace(format_type(atttypid, atttypmod), '"', '') AS type,
      attnotnull AS required, pg_get_expr(adbin, adrelid) AS fallback
      FROM ${POSTGRES_TABLES} JOIN pg_attribute ON attrelid = t.oid AND attnum > 0 AND NOT attisdropped
      LEFT JOIN pg_attrdef ON adrelid = t.oid AND adnum = attnum`,
    keys: `SELECT relname AS "table", ${postgresNames("indkey")} AS columns,
      CASE WHEN indisprimary THEN 'id' WHEN indisunique THEN 'unique' ELSE 'index' END AS kind
      FROM ${POSTGRES_TABLES} JOIN pg_index ON indrelid = t.oid
      UNION ALL SELECT relname, ${postgresNames("conkey")}, 'reference'
      FROM ${POSTGRES_TABLES} JOIN pg_constraint ON conrelid = t.oid AND contype = 'f'`,
  },
};

/** A default as a model would state it: without quotes or a cast, and none for a sequence. */
function plain(expression) {
  if (expression === null || expression.startsWith("nextval(")) return null;
  return expression.match(/^'(.*)'(::.+)?$/s)?.[1].replaceAll("''", "'") ?? expression;
}

/** One line for each column, key and index that the database has, as `describeModels` writes them. */
export async function describeCatalogue({ provider, sql }) {
  const columns = await sql(QUERIES[provider].columns);
  const keys = await sql(QUERIES[provider].keys);
  return [
    ...columns.map((column) => columnLine({ ...column, fallback: plain(column.fallback) })),
    ...keys.map(keyLine),
  ];
}
