package pcss.supernode.cluster.journal;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.UUID;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.trust.Trust;

/**
 * What the journal is started with.
 *
 * @param folder for Ratis's log
 * @param snapshotEvery the entries between snapshots; as many again stay in the log
 */
public record JournalSetup(
    UUID cluster,
    Members members,
    Trust trust,
    Path folder,
    InetSocketAddress bind,
    int snapshotEvery) {}
