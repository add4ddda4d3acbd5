/** The packaged services, and the settings that connect them. */
package io.gatehouse.local.services;
