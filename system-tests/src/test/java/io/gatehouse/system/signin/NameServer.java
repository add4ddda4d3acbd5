package io.gatehouse.system.signin;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.Type;

/** DNS on loopback. Its hosts are all this machine, and no other name exists. */
final class NameServer implements AutoCloseable {
    final Map<String, List<String>> texts = new ConcurrentHashMap<>();
    final Set<String> hosts = ConcurrentHashMap.newKeySet();
    /** Names for which it reports a fault of its own. */
    final Set<String> failing = ConcurrentHashMap.newKeySet();

    final Set<String> asked = ConcurrentHashMap.newKeySet();

    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());

    NameServer() throws IOException {
        new Thread(this::serve, "name-server").start();
    }

    String address() {
        return "127.0.0.1:" + socket.getLocalPort();
    }

    @Override
    public void close() {
        socket.close();
    }

    private void serve() {
        try {
            while (!socket.isClosed()) {
                var packet = new DatagramPacket(new byte[1024], 1024);
                socket.receive(packet);
                packet.setData(answer(new Message(Arrays.copyOf(packet.getData(), packet.getLength())))
                        .toWire());
                socket.send(packet);
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private Message answer(Message query) {
        Name name = query.getQuestion().getName();
        String plain = name.toString(/* omitFinalDot= */ true);
        asked.add(plain);
        Message reply = new Message(query.getHeader().getID());
        reply.getHeader().setFlag(Flags.QR);
        reply.addRecord(query.getQuestion(), Section.QUESTION);
        if (query.getQuestion().getType() == Type.TXT && texts.containsKey(plain)) {
            texts.get(plain).forEach(text -> reply.addRecord(new TXTRecord(name, DClass.IN, 0, text), Section.ANSWER));
        } else if (query.getQuestion().getType() == Type.A && hosts.contains(plain)) {
            reply.addRecord(new ARecord(name, DClass.IN, 0, InetAddress.getLoopbackAddress()), Section.ANSWER);
        } else {
            reply.getHeader().setRcode(failing.contains(plain) ? Rcode.SERVFAIL : Rcode.NXDOMAIN);
        }
        return reply;
    }
}
