/** Which apps may hear of what a user does. */
package io.gatehouse.social.visibility;
