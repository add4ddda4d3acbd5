/** The walk through the main job. */
package io.gatehouse.local.demo;
