package pcss.supernode.rest;

import io.dropwizard.auth.AuthValueFactoryProvider;
import io.dropwizard.jersey.DropwizardResourceConfig;
import io.dropwizard.jersey.jackson.JacksonMessageBodyProvider;
import io.dropwizard.jersey.setup.JerseyServletContainer;
import io.dropwizard.jetty.MutableServletContextHandler;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.util.List;
import org.eclipse.jetty.ee10.servlet.ServletHolder;
import org.eclipse.jetty.server.Handler;
import org.glassfish.jersey.CommonProperties;
import org.glassfish.jersey.internal.inject.AbstractBinder;
import org.glassfish.jersey.server.ServerProperties;
import org.glassfish.jersey.server.filter.RolesAllowedDynamicFeature;
import org.glassfish.jersey.server.spi.internal.ResourceMethodInvocationHandlerProvider;

/**
 * The JSON routes, on Dropwizard's Jersey stack. Its {@code Application} is not used: that brings a
 * command line, a configuration format and a validator that would only slow the start.
 */
final class JerseyRoutes {
  private JerseyRoutes() {}

  static List<Object> resources(Services services, Admission admission) {
    return List.of(
        new TreeResource(),
        new VersionsResource(),
        new TrashResource(),
        new UploadsResource(admission),
        new SearchResource(services.index()),
        new SharesResource(services.shares(), services.swarms()),
        new ServerResource(services.sftp()),
        new UsersResource(services.storage(), services.accounts()),
        new ClusterResource(services.cluster()),
        new MeResource(services.accounts()));
  }

  static Handler handler(List<Object> resources) {
    DropwizardResourceConfig config = new DropwizardResourceConfig();
    config.property(CommonProperties.FEATURE_AUTO_DISCOVERY_DISABLE, true);
    config.property(CommonProperties.METAINF_SERVICES_LOOKUP_DISABLE, true);
    config.property(CommonProperties.PROVIDER_DEFAULT_DISABLE, "ALL");
    // A relative Location stays right behind a proxy that ends TLS.
    config.property(ServerProperties.LOCATION_HEADER_RELATIVE_URI_RESOLUTION_DISABLED, true);
    config.register(new JacksonMessageBodyProvider(Json.MAPPER));
    config.register(new AuthValueFactoryProvider.Binder<>(Caller.class));
    config.register(RolesAllowedDynamicFeature.class);
    config.register(new CallerFilter());
    config.register(new TusProtocol());
    config.register(new ProblemMapper());
    config.register(new PackagePrivateResources());
    resources.forEach(config::register);

    ServletHolder jersey = new ServletHolder("jersey", new JerseyServletContainer(config));
    jersey.setInitOrder(0);
    MutableServletContextHandler context = new MutableServletContextHandler();
    context.getServletHandler().setDecodeAmbiguousURIs(true);
    context.addServlet(jersey, FrontHandler.API + "/*");
    return context;
  }

  private static final class ProblemMapper implements ExceptionMapper<Throwable> {
    @Override
    public Response toResponse(Throwable failure) {
      return Problem.of(failure).toJersey();
    }
  }

  /** Lets Jersey call resources whose classes are not public. */
  private static final class PackagePrivateResources extends AbstractBinder {
    @Override
    protected void configure() {
      ResourceMethodInvocationHandlerProvider provider =
          invocable -> {
            invocable.getDefinitionMethod().setAccessible(true);
            return (resource, method, arguments) -> method.invoke(resource, arguments);
          };
      bind(provider).to(ResourceMethodInvocationHandlerProvider.class);
    }
  }
}
