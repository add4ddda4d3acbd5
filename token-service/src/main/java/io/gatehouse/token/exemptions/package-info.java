/** Shows operators the keys and grants that keep what the first release let them do. */
package io.gatehouse.token.exemptions;
