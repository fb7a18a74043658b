package pcss.supernode.streams;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Records;
import pcss.vfs.drive.Storage;

/**
 * The records of streams, one for each file at most. A stream has a second record, its job, just as
 * long as it is being encoded. Each change holds only if nobody made another first.
 */
record VideoStore(Storage storage) {
  /** The node of a job that none has taken. */
  static final String NOBODY = "";

  private static final String VIDEOS = "stream/";
  private static final String JOBS = "stream-job/";
  private static final int TRIES = 5;

  /** The work on a file's stream. A job that was made or taken later has a higher revision. */
  record Job(long owner, long entry, String node, long revision) {}

  /** Takes each stream in turn. */
  interface Visitor {
    void visit(Video video) throws VfsException;
  }

  private Records records() {
    return storage.records();
  }

  Optional<Video> of(long entry) throws VfsException {
    Optional<Records.Item> item = records().get(VIDEOS + entry);
    return item.isEmpty() ? Optional.empty() : Optional.of(Video.fromJson(item.get().value()));
  }

  /** A stream as it is now; throws if it has been deleted or made anew. */
  Video refresh(Video video) throws VfsException {
    return of(video.entry())
        .filter(now -> now.drive() == video.drive())
        .orElseThrow(() -> gone(video));
  }

  private static VfsException gone(Video video) {
    return VfsException.notFound("The stream " + video.id());
  }

  /**
   * Whether a stream has the layers of what a file holds now. A full disk may have dropped them.
   */
  boolean isCurrent(Video video, Entry file) throws VfsException {
    return video.shows(file) && hasLayers(video);
  }

  boolean hasLayers(Video video) throws VfsException {
    return storage.isDerived(video.drive());
  }

  void forEach(Visitor visitor) throws VfsException {
    List<Records.Item> page = records().list(VIDEOS, "", 500);
    while (!page.isEmpty()) {
      for (Records.Item item : page) {
        visitor.visit(Video.fromJson(item.value()));
      }
      page = records().list(VIDEOS, page.get(page.size() - 1).key(), 500);
    }
  }

  /** Throws {@code CONFLICT} if the file has a stream. */
  void add(Video video) throws VfsException {
    records()
        .update(
            List.of(
                new Records.Edit(VIDEOS + video.entry(), 0, video.toJson()),
                jobEdit(video.owner(), video.entry(), 0, NOBODY)));
  }

  /** Changes a stream, or deletes its record if {@code change} gives null. */
  void update(Video video, Function<Video, @Nullable Video> change) throws VfsException {
    for (int tries = 1; ; tries++) {
      Records.Item item = records().get(VIDEOS + video.entry()).orElseThrow(() -> gone(video));
      Video before = Video.fromJson(item.value());
      if (before.drive() != video.drive()) {
        throw gone(video);
      }
      Video after = change.apply(before);
      if (before.equals(after)) {
        return;
      }
      List<Records.Edit> edits = new ArrayList<>();
      edits.add(
          new Records.Edit(item.key(), item.revision(), after == null ? null : after.toJson()));
      Optional<Job> job = job(video.entry());
      boolean needsJob = after != null && after.state() == Video.State.ENCODING;
      if (job.isPresent() != needsJob) {
        long revision = job.map(Job::revision).orElse(0L);
        edits.add(jobEdit(video.owner(), video.entry(), revision, needsJob ? NOBODY : null));
      }
      try {
        records().update(edits);
        return;
      } catch (VfsException e) {
        if (e.reason() != Reason.CONFLICT || tries == TRIES) {
          throw e;
        }
      }
    }
  }

  /** Deletes a stream with its segments. */
  void delete(Video video) throws VfsException {
    update(video, unused -> null);
    if (hasLayers(video)) {
      storage.deleteDrive(video.drive());
    }
  }

  /** The oldest first. */
  List<Job> jobs() throws VfsException {
    return records().all(JOBS).stream()
        .map(VideoStore::job)
        .sorted(Comparator.comparingLong(Job::revision))
        .toList();
  }

  boolean hasSeveralJobs() throws VfsException {
    return records().list(JOBS, "", 2).size() > 1;
  }

  Optional<Job> job(long entry) throws VfsException {
    return records().get(JOBS + entry).map(VideoStore::job);
  }

  private static Job job(Records.Item item) {
    String[] fields = item.value().split(" ", -1);
    long entry = Long.parseLong(item.key().substring(JOBS.length()));
    return new Job(Long.parseLong(fields[0]), entry, fields[1], item.revision());
  }

  /** Throws {@code CONFLICT} if the job has changed hands since it was read. */
  void assign(Job job, String node) throws VfsException {
    records().update(List.of(jobEdit(job.owner, job.entry, job.revision, node)));
  }

  private static Records.Edit jobEdit(
      long owner, long entry, long revision, @Nullable String node) {
    return new Records.Edit(JOBS + entry, revision, node == null ? null : owner + " " + node);
  }
}
