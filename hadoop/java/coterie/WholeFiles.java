package coterie;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.codec.binary.Base64;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.RecordReader;
import org.apache.hadoop.mapred.Reporter;

/**
 * Gives each file, as it is stored, to one of exactly mapreduce.job.maps tasks. A task gets a line
 * with the file's name and then lines with its bytes, in base64, as record.WriteWhole has them.
 */
public final class WholeFiles extends FileInputFormat<NullWritable, Text> {
  private static final int CHUNK = 48 << 10;

  /** Lays the files end to end, and gives each to the task whose even share holds its middle. */
  @Override
  public InputSplit[] getSplits(JobConf job, int count) throws IOException {
    FileStatus[] files = listStatus(job);
    long total = 0;
    for (FileStatus file : files) {
      total += file.getLen();
    }
    long share = total / count + 1;
    InputSplit[] splits = new InputSplit[count];
    int next = 0;
    long start = 0;
    for (int task = 0; task < count; task++) {
      List<FileStatus> own = new ArrayList<>();
      while (next < files.length && start + files[next].getLen() / 2 < share * (task + 1)) {
        start += files[next].getLen();
        own.add(files[next++]);
      }
      splits[task] = splitOf(job, own, share);
    }
    return splits;
  }

  private static InputSplit splitOf(JobConf job, List<FileStatus> files, long share) throws IOException {
    Path[] paths = new Path[files.size()];
    long[] lengths = new long[paths.length];
    int longest = 0;
    for (int i = 0; i < paths.length; i++) {
      paths[i] = files.get(i).getPath();
      lengths[i] = files.get(i).getLen();
      longest = lengths[i] > lengths[longest] ? i : longest;
    }
    boolean empty = paths.length == 0 || lengths[longest] == 0;
    String[] hosts = empty ? new String[0] : EvenSplits.hostsAt(job, paths[longest], lengths[longest] / 2);
    return new EvenSplits.Split(job, paths, new long[paths.length], lengths, hosts, share);
  }

  @Override
  public RecordReader<NullWritable, Text> getRecordReader(InputSplit split, JobConf job, Reporter reporter) {
    return new Chunks(split, job);
  }

  private static final class Chunks extends Pieces {
    private final byte[] chunk = new byte[CHUNK];

    Chunks(InputSplit split, JobConf job) {
      super(split, job);
    }

    @Override
    public boolean next(NullWritable key, Text line) throws IOException {
      int length = file == null ? -1 : file.read(chunk);
      if (length >= 0) {
        read += length;
        set(line, "d\t", Arrays.copyOf(chunk, length));
      } else if (advance()) {
        set(line, "f\t", split.getPath(piece).getName().getBytes(StandardCharsets.UTF_8));
      }
      return file != null;
    }

    private static void set(Text line, String tag, byte[] data) {
      byte[] encoded = Base64.encodeBase64(data, false);
      line.set(tag);
      line.append(encoded, 0, encoded.length);
    }
  }
}
