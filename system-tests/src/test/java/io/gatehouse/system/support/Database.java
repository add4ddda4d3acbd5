package io.gatehouse.system.support;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The shared stack's PostgreSQL, for what no API shows. Name tables with their schema. */
public final class Database {

    private Database() {}

    /** Runs any statement, and returns its rows, if it has any, by column name. */
    public static List<Map<String, Object>> sql(String statement, Object... arguments) {
        try (Connection connection = Stack.shared().database();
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
