/** Each user's one profile. */
package io.gatehouse.social.profiles;
