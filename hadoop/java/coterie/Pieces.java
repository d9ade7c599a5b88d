package coterie;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.RecordReader;
import org.apache.hadoop.mapred.lib.CombineFileSplit;

/** Goes through the pieces of a split, with one file open at a time. A subclass makes the lines. */
abstract class Pieces implements RecordReader<NullWritable, Text> {
  private final JobConf job;
  final CombineFileSplit split;
  int piece = -1;
  FSDataInputStream file; // of that piece, or null
  long read; // bytes of all pieces

  Pieces(InputSplit split, JobConf job) {
    this.split = (CombineFileSplit) split;
    this.job = job;
  }

  /** Opens the file of the next piece, and returns false if there is none. */
  final boolean advance() throws IOException {
    close();
    if (piece + 1 == split.getNumPaths()) {
      return false;
    }
    piece++;
    file = split.getPath(piece).getFileSystem(job).open(split.getPath(piece));
    return true;
  }

  @Override
  public final NullWritable createKey() {
    return NullWritable.get();
  }

  @Override
  public final Text createValue() {
    return new Text();
  }

  @Override
  public final long getPos() {
    return read;
  }

  @Override
  public final float getProgress() {
    return read >= split.getLength() ? 1 : (float) read / split.getLength();
  }

  @Override
  public final void close() throws IOException {
    if (file != null) {
      file.close();
      file = null;
    }
  }
}
