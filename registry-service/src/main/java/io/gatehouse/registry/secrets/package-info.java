/** The operator's route for re-encrypting stored secrets. */
package io.gatehouse.registry.secrets;
