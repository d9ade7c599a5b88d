package coterie;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.FileOutputCommitter;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.TaskAttemptContext;

/**
 * Copies the end of a failed attempt's stderr to the HDFS folder coterie.errors. Hadoop leaves it
 * on the node, where a client reaches it only if logs are aggregated or the node's web port is open.
 */
public final class KeepErrors extends FileOutputCommitter {
  private static final int KEPT_BYTES = 1 << 16;

  @Override
  public void abortTask(TaskAttemptContext context) throws IOException {
    try {
      // The application master also calls this, later, but its stderr is not the attempt's.
      String attempt = context.getJobConf().get("mapreduce.task.attempt.id");
      if (attempt != null) {
        awaitStreaming();
        copyStderr(context.getJobConf(), attempt);
      }
    } catch (IOException | InterruptedException e) {
      System.err.println("coterie: cannot keep this attempt's stderr: " + e);
    }
    super.abortTask(context);
  }

  /** Streaming fails the attempt without waiting for the thread that passes on the program's stderr. */
  private static void awaitStreaming() throws InterruptedException {
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getClass().getName().endsWith("$MRErrorThread")) {
        thread.join(2000);
      }
    }
  }

  private static void copyStderr(JobConf job, String attempt) throws IOException {
    File stderr = new File(System.getProperty("yarn.app.container.log.dir"), "stderr");
    Path copy = new Path(job.get("coterie.errors"), attempt);
    try (RandomAccessFile in = new RandomAccessFile(stderr, "r");
        OutputStream out = copy.getFileSystem(job).create(copy)) {
      byte[] tail = new byte[(int) Math.min(in.length(), KEPT_BYTES)];
      in.seek(in.length() - tail.length);
      in.readFully(tail);
      out.write(tail);
    }
  }
}
