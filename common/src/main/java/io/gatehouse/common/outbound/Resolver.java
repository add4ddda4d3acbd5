package io.gatehouse.common.outbound;

import io.smallrye.mutiny.Uni;
import java.net.InetAddress;
import java.util.List;

/** Finds the addresses of a host name. A bean of this type replaces the built-in one. */
public interface Resolver {

    /** Fails, or gives an empty list, when there are none. */
    Uni<List<InetAddress>> addressesOf(String host);
}
