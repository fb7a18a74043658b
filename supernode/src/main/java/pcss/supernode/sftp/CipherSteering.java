package pcss.supernode.sftp;

import java.util.List;
import org.apache.sshd.common.NamedFactory;
import org.apache.sshd.common.cipher.Cipher;
import org.apache.sshd.common.io.IoSession;
import org.apache.sshd.common.kex.KexProposalOption;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.server.ServerFactoryManager;
import org.apache.sshd.server.session.ServerSessionImpl;
import org.jspecify.annotations.Nullable;

/**
 * A connection that ends up on the fastest cipher that the client allows.
 *
 * <p>In SSH the client's order wins, and OpenSSH puts ChaCha20 first, which costs a JVM several
 * times the work of AES-GCM. OpenSSH sends its list without waiting for ours, so we wait for it and
 * answer with only the best of that list. Another client might be waiting for us, so it gets all
 * the AES ciphers at once.
 */
final class CipherSteering extends ServerSessionImpl {
  private boolean heardClient;
  private boolean owesOffer;

  CipherSteering(ServerFactoryManager server, IoSession io) throws Exception {
    super(server, io);
  }

  static boolean isOpenSsh(@Nullable String clientVersion) {
    return clientVersion != null && clientVersion.startsWith("SSH-2.0-OpenSSH");
  }

  @Override
  protected byte[] sendKexInit() throws Exception {
    if (!isOpenSsh(getClientVersion())) {
      setCipherFactories(
          Algorithms.CIPHERS.stream().filter(c -> c.getName().startsWith("aes")).toList());
    } else if (!heardClient) {
      owesOffer = true;
      return new byte[0];
    }
    return super.sendKexInit();
  }

  @Override
  protected byte[] receiveKexInit(Buffer buffer) throws Exception {
    byte[] seed = super.receiveKexInit(buffer);
    heardClient = true;
    if (owesOffer) {
      owesOffer = false;
      for (NamedFactory<Cipher> cipher : Algorithms.CIPHERS) {
        if (allows(KexProposalOption.C2SENC, cipher) && allows(KexProposalOption.S2CENC, cipher)) {
          setCipherFactories(List.of(cipher));
          break;
        }
      }
      super.sendKexInit();
    }
    return seed;
  }

  private boolean allows(KexProposalOption direction, NamedFactory<Cipher> cipher) {
    String names = getClientKexProposals().getOrDefault(direction, "");
    return List.of(names.split(",", -1)).contains(cipher.getName());
  }
}
