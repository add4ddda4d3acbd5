/** The only home of apps, consent and grants. */
package io.gatehouse.registry;
