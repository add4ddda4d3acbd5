/** Users who have blocked one another. */
package io.gatehouse.social.blocks;
