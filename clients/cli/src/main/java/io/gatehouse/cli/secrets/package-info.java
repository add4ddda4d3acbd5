/** {@code gatehouse secrets}: prints new secrets for a deployment. */
package io.gatehouse.cli.secrets;
