package io.gatehouse.system.compatibility;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/** The rows and sequences of every schema, as text that {@code psql} could also read. The stack has no {@code pg_dump}. */
public final class PostgresDump {
    private static final String END = "\\.\n";
    private static final String TABLES = """
            SELECT relid::regclass::text FROM pg_stat_user_tables s JOIN pg_class c ON c.oid = relid
            WHERE relkind = 'r' AND s.relname <> 'flyway_schema_history' ORDER BY 1""";
    private static final String SEQUENCES = """
            SELECT format('SELECT setval(''%I.%I'', %s);', schemaname, sequencename, last_value)
            FROM pg_sequences WHERE last_value IS NOT NULL ORDER BY 1""";
    private static final Pattern STATEMENT = Pattern.compile("(?m)^(.+;)\\n(?:(?<=stdin;\\n)((?s:.*?))^\\\\\\.\\n)?");

    private PostgresDump() {}

    public static String of(Connection database) throws SQLException, IOException {
        database.setAutoCommit(false);
        database.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        // Foreign keys are not checked, so the order of the tables does not matter.
        var dump = new StringBuilder("SET session_replication_role = replica;\n");
        for (String table : column(database, TABLES)) {
            var rows = new StringWriter();
            copying(database).copyOut("COPY " + table + " TO stdout", rows);
            if (!rows.toString().isEmpty()) {
                dump.append("COPY ")
                        .append(table)
                        .append(" FROM stdin;\n")
                        .append(rows)
                        .append(END);
            }
        }
        column(database, SEQUENCES).forEach(statement -> dump.append(statement).append('\n'));
        return dump.toString();
    }

    /** Into the empty tables of the same release. */
    public static void restore(String dump, Connection database) throws SQLException, IOException {
        try (Statement sql = database.createStatement()) {
            for (MatchResult statement : STATEMENT.matcher(dump).results().toList()) {
                if (statement.group(2) == null) {
                    sql.execute(statement.group(1));
                } else {
                    copying(database).copyIn(statement.group(1), new StringReader(statement.group(2)));
                }
            }
        }
    }

    private static CopyManager copying(Connection database) throws SQLException {
        return database.unwrap(PGConnection.class).getCopyAPI();
    }

    private static List<String> column(Connection database, String query) throws SQLException {
        List<String> values = new ArrayList<>();
        try (Statement sql = database.createStatement();
                ResultSet rows = sql.executeQuery(query)) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }
}
