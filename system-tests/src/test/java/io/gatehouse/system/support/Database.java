package io.gatehouse.system.support;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The shared stack's PostgreSQL, for what no API shows. Name tables with their schema. */
public final class Database {

    private Database() {}

    /** Runs any statement, and returns its rows, if it has any, by column name. */
    public static List<Map<String, Object>> sql(String statement, Object... arguments) {
        return sql(Stack.shared(), statement, arguments);
    }

    /** The first column of the first row. */
    public static Object value(String statement, Object... arguments) {
        return sql(statement, arguments).get(0).values().iterator().next();
    }

    /** Has a table refuse the new rows that meet a condition, as a passing fault would, until the result is closed. */
    public static Stack.Outage refuse(String table, String condition) {
        sql("ALTER TABLE %s ADD CONSTRAINT test_refusal CHECK (NOT (%s)) NOT VALID".formatted(table, condition));
        return () -> sql("ALTER TABLE " + table + " DROP CONSTRAINT test_refusal");
    }

    /** Keeps the rows that this statement locks until the result is closed. */
    public static Connection locking(String statement) throws SQLException {
        Connection connection = Stack.shared().database();
        connection.setAutoCommit(false);
        try (Statement sql = connection.createStatement()) {
            sql.execute(statement);
        }
        return connection;
    }

    public static List<Map<String, Object>> sql(Stack stack, String statement, Object... arguments) {
        try (Connection connection = stack.database();
                PreparedStatement prepared = connection.prepareStatement(statement)) {
            for (int i = 0; i < arguments.length; i++) {
                prepared.setObject(i + 1, arguments[i]);
            }
            return prepared.execute() ? rows(prepared.getResultSet()) : List.of();
        } catch (SQLException e) {
            throw new IllegalStateException(statement, e);
        }
    }

    private static List<Map<String, Object>> rows(ResultSet result) throws SQLException {
        var rows = new ArrayList<Map<String, Object>>();
        while (result.next()) {
            var row = new LinkedHashMap<String, Object>();
            for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                row.put(result.getMetaData().getColumnLabel(column), result.getObject(column));
            }
            rows.add(row);
        }
        return rows;
    }
}
