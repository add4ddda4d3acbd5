/** Each user's record, kept in step with their handle and profile on the network. */
package io.gatehouse.gateway.account.users;
