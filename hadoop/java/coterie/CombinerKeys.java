package coterie;

import java.io.IOException;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.streaming.PipeCombiner;
import org.apache.hadoop.streaming.PipeMapRed;
import org.apache.hadoop.streaming.io.IdentifierResolver;
import org.apache.hadoop.streaming.io.KeyOnlyTextOutputReader;
import org.apache.hadoop.streaming.io.OutputReader;
import org.apache.hadoop.streaming.io.TextOutputReader;

/**
 * Lets a job have both a combiner and stream.reduce.output=keyonlytext. Streaming reads the
 * combiner as it reads the reducer, but the shuffle needs a combiner's lines cut into key and value.
 */
public final class CombinerKeys extends IdentifierResolver {
  @Override
  public void resolve(String identifier) {
    super.resolve(identifier);
    if (KEY_ONLY_TEXT_ID.equals(identifier)) {
      setOutputReaderClass(Reader.class);
    }
  }

  /** Reads keys and values from a combiner, and whole lines from a reducer. */
  public static final class Reader extends OutputReader<Text, Object> {
    private OutputReader<Text, ?> reader;

    @Override
    public void initialize(PipeMapRed program) throws IOException {
      reader = program instanceof PipeCombiner ? new TextOutputReader() : new KeyOnlyTextOutputReader();
      reader.initialize(program);
    }

    @Override
    public boolean readKeyValue() throws IOException {
      return reader.readKeyValue();
    }

    @Override
    public Text getCurrentKey() throws IOException {
      return reader.getCurrentKey();
    }

    @Override
    public Object getCurrentValue() throws IOException {
      return reader.getCurrentValue();
    }

    @Override
    public String getLastOutput() {
      return reader.getLastOutput();
    }
  }
}
