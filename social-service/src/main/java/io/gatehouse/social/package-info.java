/** Communities and the social backbone. It is optional, and uses only what a platform team's own service could. */
package io.gatehouse.social;
