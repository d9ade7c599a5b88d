package coterie;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.RecordReader;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.mapred.lib.CombineFileSplit;
import org.apache.hadoop.util.LineReader;

/**
 * Lays the input files end to end and cuts them into exactly mapreduce.job.maps equal splits.
 * Hadoop's own formats take that number as a hint, and give each file at least one task.
 */
public final class EvenSplits extends FileInputFormat<NullWritable, Text> {
  @Override
  public InputSplit[] getSplits(JobConf job, int count) throws IOException {
    FileStatus[] files = listStatus(job);
    long total = 0;
    for (FileStatus file : files) {
      total += file.getLen();
    }
    InputSplit[] splits = new InputSplit[count];
    for (int task = 0; task < count; task++) {
      splits[task] = cut(job, files, total * task / count, total * (task + 1) / count, total / count + 1);
    }
    return splits;
  }

  /** Returns the split of the bytes [from, to), placed where its longest piece lies. */
  private static InputSplit cut(JobConf job, FileStatus[] files, long from, long to, long share) throws IOException {
    List<Path> paths = new ArrayList<>();
    long[] starts = new long[files.length];
    long[] lengths = new long[files.length];
    int longest = 0;
    for (FileStatus file : files) {
      int piece = paths.size();
      long start = Math.max(from, 0);
      long length = Math.min(to, file.getLen()) - start;
      if (length > 0) {
        paths.add(file.getPath());
        starts[piece] = start;
        lengths[piece] = length;
        longest = length > lengths[longest] ? piece : longest;
      }
      from -= file.getLen();
      to -= file.getLen();
    }
    int pieces = paths.size();
    String[] hosts = pieces == 0 ? new String[0] : hostsAt(job, paths.get(longest), starts[longest] + lengths[longest] / 2);
    return new Split(job, paths.toArray(new Path[0]), Arrays.copyOf(starts, pieces), Arrays.copyOf(lengths, pieces), hosts, share);
  }

  static String[] hostsAt(JobConf job, Path file, long offset) throws IOException {
    BlockLocation[] blocks = file.getFileSystem(job).getFileBlockLocations(file, offset, 1);
    return blocks.length == 0 ? new String[0] : blocks[0].getHosts();
  }

  @Override
  public RecordReader<NullWritable, Text> getRecordReader(InputSplit split, JobConf job, Reporter reporter) {
    return new Lines(split, job);
  }

  /** Hadoop numbers the tasks by falling length. All splits claim the same, and so keep their order. */
  public static final class Split extends CombineFileSplit {
    private long share;

    public Split() {}

    Split(JobConf job, Path[] paths, long[] starts, long[] lengths, String[] hosts, long share) {
      super(job, paths, starts, lengths, hosts);
      this.share = share;
    }

    @Override
    public long getLength() {
      return Math.max(share, super.getLength());
    }
  }

  /** Reads the lines that begin within the pieces of a split. */
  private static final class Lines extends Pieces {
    private LineReader lines;
    private long left; // bytes of the open piece

    Lines(InputSplit split, JobConf job) {
      super(split, job);
    }

    @Override
    public boolean next(NullWritable key, Text line) throws IOException {
      while (left <= 0) {
        if (!advance()) {
          return false;
        }
        lines = new LineReader(file);
        left = split.getLength(piece);
        if (split.getOffset(piece) > 0) {
          // The line that holds the byte before this piece belongs to an earlier one.
          file.seek(split.getOffset(piece) - 1);
          left -= lines.readLine(new Text(), 0) - 1;
        }
      }
      int length = lines.readLine(line);
      if (length == 0) {
        throw new IOException(split.getPath(piece) + " became shorter during the job");
      }
      left -= length;
      read += length;
      return true;
    }
  }
}
