package io.gatehouse.common.errors;

import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.ForbiddenException;
import io.quarkus.security.UnauthorizedException;
import io.vertx.core.http.HttpServerRequest;
import jakarta.validation.ValidationException;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

class ErrorMappers {

    /** Quarkus has mappers of its own for the narrower types, which win unless they are named here too. */
    @ServerExceptionMapper(
            priority = Priorities.AUTHENTICATION,
            value = {
                Throwable.class,
                WebApplicationException.class,
                NotFoundException.class,
                MismatchedInputException.class,
                ValidationException.class,
                UnauthorizedException.class,
                AuthenticationFailedException.class,
                ForbiddenException.class
            })
    Response inOurFormat(Throwable failure, HttpServerRequest request) {
        ErrorAnswer answer = ErrorAnswer.to(request, failure);
        Response.ResponseBuilder response = Response.status(answer.status()).entity(answer.body());
        answer.headers().forEach(response::header);
        return response.build();
    }
}
