package pcss.vfs.tables;

import pcss.vfs.disk.Sql;

/** The namespace as one transaction sees it. */
public record Tables(Sql sql) {
  public EntryTable entries() {
    return new EntryTable(sql);
  }

  public ContentTable contents() {
    return new ContentTable(sql);
  }

  public DriveTable drives() {
    return new DriveTable(sql);
  }

  public VersionTable versions() {
    return new VersionTable(sql);
  }

  public TrashTable trash() {
    return new TrashTable(sql);
  }

  public UploadTable uploads() {
    return new UploadTable(sql);
  }

  public RecordTable records() {
    return new RecordTable(sql);
  }

  public JournalTables journal() {
    return new JournalTables(sql);
  }

  public ReplicaTables replica() {
    return new ReplicaTables(sql);
  }
}
