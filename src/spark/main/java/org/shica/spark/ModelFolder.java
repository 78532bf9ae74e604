package org.shica.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.shica.InvalidInputException;
import org.shica.ResourceException;
import org.shica.formats.ModelFile;
import scala.Option;

/** A saved model, on any of Hadoop's file systems: Spark's metadata, and beside it the engine's model.npz. */
final class ModelFolder {
    private ModelFolder() {}

    static final class Writer extends MLWriter {
        private final SharedIcaModel model;

        Writer(SharedIcaModel model) {
            this.model = model;
        }

        @Override
        public void saveImpl(String folder) {
            org.apache.hadoop.fs.Path file = modelFile(folder);
            try (LocalCopy local = LocalCopy.create()) {
                ModelFile.save(local.path, model.sharedModel());
                DefaultParamsWriter.saveMetadata(model, folder, sparkSession());
                try (OutputStream out =
                        file.getFileSystem(sc().hadoopConfiguration()).create(file)) {
                    Files.copy(local.path, out);
                }
            } catch (IOException e) {
                throw new ResourceException(
                        file + " could not be written (" + e + "). Check the permissions and the free space.", e);
            }
        }
    }

    static final class Reader extends MLReader<SharedIcaModel> {
        @Override
        public SharedIcaModel load(String folder) {
            DefaultParamsReader.Metadata metadata =
                    DefaultParamsReader.loadMetadata(folder, sparkSession(), SharedIcaModel.class.getName());
            org.apache.hadoop.fs.Path file = modelFile(folder);
            try (LocalCopy local = LocalCopy.create();
                    InputStream in =
                            file.getFileSystem(sc().hadoopConfiguration()).open(file)) {
                Files.copy(in, local.path, StandardCopyOption.REPLACE_EXISTING);
                SharedIcaModel model = new SharedIcaModel(metadata.uid(), ModelFile.load(local.path));
                metadata.getAndSetParams(model, Option.empty());
                return model;
            } catch (IOException | InvalidInputException e) {
                throw new InvalidInputException(
                        file + " could not be loaded (" + e.getMessage() + "). Give a folder that save wrote.", e);
            }
        }
    }

    private static org.apache.hadoop.fs.Path modelFile(String folder) {
        return new org.apache.hadoop.fs.Path(folder, ModelFile.NAME);
    }

    private record LocalCopy(Path path) implements AutoCloseable {
        static LocalCopy create() throws IOException {
            return new LocalCopy(Files.createTempFile("shica-", ".npz"));
        }

        @Override
        public void close() throws IOException {
            Files.deleteIfExists(path);
        }
    }
}
