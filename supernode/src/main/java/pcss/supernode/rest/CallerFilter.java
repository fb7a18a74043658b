package pcss.supernode.rest;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.Priority;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.core.SecurityContext;
import java.security.Principal;

/** Hands the caller that {@link FrontHandler} logged in to {@code @Auth} and role checks. */
@Priority(Priorities.AUTHENTICATION)
final class CallerFilter implements ContainerRequestFilter {
  @Override
  public void filter(ContainerRequestContext request) {
    Caller caller = (Caller) requireNonNull(request.getProperty(Caller.ATTRIBUTE));
    request.setSecurityContext(new CallerContext(caller, request.getSecurityContext().isSecure()));
    // A body can be held back until after its sender's login is revoked.
    request.setEntityStream(caller.viewer().whileValid(request.getEntityStream()));
  }

  private record CallerContext(Caller caller, boolean isSecure) implements SecurityContext {
    @Override
    public Principal getUserPrincipal() {
      return caller;
    }

    @Override
    public boolean isUserInRole(String role) {
      return role.equals(Caller.ADMIN) && caller.user().admin();
    }

    @Override
    public String getAuthenticationScheme() {
      return BASIC_AUTH;
    }
  }
}
