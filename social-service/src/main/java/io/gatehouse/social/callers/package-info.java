/** Who is behind a request, and which capability it needs. */
package io.gatehouse.social.callers;
