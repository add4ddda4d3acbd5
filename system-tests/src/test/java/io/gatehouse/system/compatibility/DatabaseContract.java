package io.gatehouse.system.compatibility;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** What a service's statements rely on in the database, so that it can go on running while a newer one migrates. */
final class DatabaseContract {
    private static final String OURS = "nspname NOT IN ('pg_catalog', 'information_schema', 'pg_toast')";

    /** A row is written without the columns that it does not know, but a composite value names all its attributes. */
    private static final String COLUMNS = """
            SELECT attrelid::regclass::text AS owner, attname, format_type(atttypid, atttypmod) AS type,
                relkind = 'c' OR attnotnull AND NOT atthasdef AND attidentity = '' AS needs_value,
                attnotnull, atthasdef OR attidentity <> '' AS has_default
            FROM pg_attribute JOIN pg_class c ON c.oid = attrelid JOIN pg_namespace n ON n.oid = relnamespace
            WHERE attnum > 0 AND NOT attisdropped AND relkind IN ('r', 'p', 'v', 'c', 'S') AND\s""" + OURS;

    private static final String CONSTRAINTS = """
            SELECT rule, is_unique, ARRAY(
                SELECT attrelid::regclass || '.' || attname FROM pg_attribute
                WHERE attrelid = owner AND attnum = ANY (columns) ORDER BY attnum) || owner::regclass::text AS concerns
            FROM (SELECT conrelid, conkey, pg_get_constraintdef(oid), false FROM pg_constraint WHERE contype IN ('c', 'f', 'x')
                UNION ALL
                SELECT indrelid, indkey::smallint[], pg_get_indexdef(indexrelid), true FROM pg_index WHERE indisunique)
                rules (owner, columns, rule, is_unique)
            JOIN pg_class c ON c.oid = owner JOIN pg_namespace n ON n.oid = relnamespace WHERE\s""" + OURS;

    private static final String FUNCTIONS = """
            SELECT p.oid::regprocedure || ' returns ' || pg_get_function_result(p.oid) AS signature
            FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace WHERE\s""" + OURS;

    private DatabaseContract() {}

    static Contract of(Connection database) throws SQLException {
        List<String> lines = new ArrayList<>();
        try (Statement sql = database.createStatement()) {
            for (ResultSet column = sql.executeQuery(COLUMNS); column.next(); ) {
                addColumn(column, lines);
            }
            for (ResultSet constraint = sql.executeQuery(CONSTRAINTS); constraint.next(); ) {
                addConstraint(constraint, lines);
            }
            for (ResultSet function = sql.executeQuery(FUNCTIONS); function.next(); ) {
                lines.add(function.getString("signature"));
            }
        }
        return Contract.of(lines.stream());
    }

    private static void addColumn(ResultSet column, List<String> lines) throws SQLException {
        String owner = column.getString("owner");
        String name = owner + "." + column.getString("attname");
        lines.addAll(List.of(owner, name, name + " is " + column.getString("type")));
        lines.add(name + (column.getBoolean("attnotnull") ? " is never null" : " may be null"));
        if (column.getBoolean("has_default")) {
            lines.add(name + " has a default");
        }
        if (column.getBoolean("needs_value")) {
            lines.add(Contract.requires("a value for " + name, owner));
        }
    }

    /** A unique index is an offer too, since {@code ON CONFLICT} and the handling of its errors rely on it. */
    private static void addConstraint(ResultSet constraint, List<String> lines) throws SQLException {
        String rule = constraint.getString("rule");
        lines.add(Contract.requires(
                rule, (String[]) constraint.getArray("concerns").getArray()));
        if (constraint.getBoolean("is_unique")) {
            lines.add(rule);
        }
    }
}
