package pcss.supernode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import pcss.vfs.Retention;

class NodeSettingsTest {
  @TempDir Path directory;

  private NodeSettings read(String yaml) throws IOException {
    return NodeSettings.read(Files.writeString(directory.resolve("pcss.yml"), yaml));
  }

  @Test
  void aFileOverridesOnlyWhatItNames() throws IOException {
    NodeSettings settings = read("httpPort: 81\ndata: store\nhistory: {days: 7, maxBytes: 5}");

    assertThat(settings.httpPort()).isEqualTo(81);
    assertThat(settings.sftpPort()).isEqualTo(2222);
    assertThat(settings.bind()).isEqualTo("127.0.0.1");
    assertThat(settings.data()).isEqualTo(directory.resolve("store"));
    assertThat(settings.retention())
        .isEqualTo(new Retention(Duration.ofDays(7), OptionalLong.of(5), 100));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          port: 1                  | port is not a setting
          httpPort: 70000          | httpPort must be a whole number from 0 to 65535
          history: {days: soon}    | history.days must be a whole number
          history: {weeks: 1}      | history.weeks is not a setting
          https: true              | https must hold the settings certificate, key
          https: {key: k.pem}      | https.certificate is missing
          clusterPort: 65535       | clusterPort must be a whole number from 0 to 65531
          cluster: {advertise: 'a:b'} | cluster.advertise must be HOST or HOST:PORT
          cluster: {repairBytesPerSecond: 0} | cluster.repairBytesPerSecond must be a whole number from 65536
          cluster: {cache: {memoryBytes: 9000000000000}} | at most half the heap
          video: {url: 'https://a/b; script-src *'} | video.url must be like https://
          video: {uplinkBitsPerSecond: 0} | video.uplinkBitsPerSecond must be a whole number from 1
          video: {topology: pcss.yml} | the topology is not valid JSON
          peers: {uploadRatio: -1} | peers.uploadRatio must be a number from 0 to 100
          peers: {iceServers: [{urls: 'http://a'}]} | peers.iceServers[0].urls must be like stun:
          peers: {iceServers: [{urls: 'turn:a'}]} | peers.iceServers[0].username is missing
          data:                    | data has no value
          bind: [a                 | not valid YAML
          {bind: a, bind: b}       | Duplicate
          just words               | the file must hold the settings
          """)
  void aWrongSettingGetsOneSentence(String yaml, String cause) {
    assertThatThrownBy(() -> read(yaml))
        .hasMessageContaining("pcss.yml")
        .hasMessageContaining(cause)
        .hasMessageNotContaining("\n");
  }

  @Test
  void dataGoesWhereTheSystemKeepsIt() {
    assertThat(NodeSettings.defaultData("Linux", Map.of("XDG_DATA_HOME", "/x"), "/h"))
        .isEqualTo(Path.of("/x/pcss"));
    assertThat(NodeSettings.defaultData("Linux", Map.of("XDG_DATA_HOME", "x", "HOME", "/e"), "/h"))
        .isEqualTo(Path.of("/e/.local/share/pcss"));
    assertThat(NodeSettings.defaultData("Mac OS X", Map.of(), "/h"))
        .isEqualTo(Path.of("/h/Library/Application Support/pcss"));
  }
}
