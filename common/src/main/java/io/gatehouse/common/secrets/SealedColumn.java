package io.gatehouse.common.secrets;

/**
 * A column whose values are sealed under the {@link KeyRing}. Producing one as a bean has {@link ReEncryption} look after it.
 *
 * @param place SQL that gives, from a row, the place that its value was sealed for
 */
public record SealedColumn(String table, String column, String place) {}
