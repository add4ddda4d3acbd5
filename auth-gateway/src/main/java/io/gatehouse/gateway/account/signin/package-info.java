/** The routes that sign a user in and out. */
package io.gatehouse.gateway.account.signin;
