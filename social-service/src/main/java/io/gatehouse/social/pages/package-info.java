/** The service's two pages for users. */
package io.gatehouse.social.pages;
