/** The follow graph. */
package io.gatehouse.social.follows;
