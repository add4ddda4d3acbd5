/** {@code gatehouse init}: sets a community up. */
package io.gatehouse.cli.init;
