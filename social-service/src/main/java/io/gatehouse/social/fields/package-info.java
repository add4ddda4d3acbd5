/** The rules for text, media addresses and metadata. */
package io.gatehouse.social.fields;
