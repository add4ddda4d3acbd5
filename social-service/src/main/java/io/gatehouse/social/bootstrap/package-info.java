/** Sets a community up, in steps that are safe to repeat. */
package io.gatehouse.social.bootstrap;
