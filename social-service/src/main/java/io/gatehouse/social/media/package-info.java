/** Uploaded images. */
package io.gatehouse.social.media;
