/** Export and import of all of a user's data. */
package io.gatehouse.social.portability;
