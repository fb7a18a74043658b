/**
 * The HTTP side of a node. {@code FrontHandler} sees every request first: it logs the caller in,
 * serves file contents straight from Jetty, and passes the JSON routes to Dropwizard's Jersey.
 */
@NullMarked
package pcss.supernode.rest;

import org.jspecify.annotations.NullMarked;
