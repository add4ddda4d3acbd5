/** Members' records in a community's repository, and their index. */
package io.gatehouse.social.records;
