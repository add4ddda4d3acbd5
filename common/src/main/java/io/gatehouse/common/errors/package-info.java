/** The one error format, and what each kind of failure means to the caller. */
package io.gatehouse.common.errors;
