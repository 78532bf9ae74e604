package org.shica.formats.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import org.shica.InvalidInputException;

/** A file, read by position from any number of threads. Mapping would count its pages as the process's memory. */
public final class FileBytes implements ByteStore {
    private final Path path;
    private final long size;
    private final FileTime modified;

    /** Looks the file up, and reads nothing yet. */
    public FileBytes(Path path) {
        BasicFileAttributes attributes = attributes(path);
        if (!attributes.isRegularFile()) {
            throw new InvalidInputException(path + " is not a regular file. Save the data to a file, and name that.");
        }
        this.path = path;
        this.size = attributes.size();
        this.modified = attributes.lastModifiedTime();
    }

    @Override
    public String name() {
        return path.toString();
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public ByteReader open() {
        requireUnchanged();
        return new Reader();
    }

    /** Refuses a file whose header, as read earlier, may no longer hold. */
    public void requireUnchanged() {
        BasicFileAttributes now = attributes(path);
        if (now.size() != size || !now.lastModifiedTime().equals(modified)) {
            throw new InvalidInputException(path + " changed while it was being read. Run again once it is complete.");
        }
    }

    private static BasicFileAttributes attributes(Path path) {
        try {
            return Files.readAttributes(path, BasicFileAttributes.class);
        } catch (IOException e) {
            throw Failures.reading(path, e);
        }
    }

    private final class Reader implements ByteReader {
        private volatile FileChannel channel = newChannel();
        private boolean closed;

        @Override
        public void read(long position, ByteBuffer into) {
            if (position < 0) {
                throw Failures.damaged(path, "its header gives an impossible position");
            }
            long start = position - into.position();
            while (into.hasRemaining()) {
                try {
                    if (position >= size || channel.read(into, start + into.position()) < 0) {
                        throw Failures.truncated(path, "it ends before its data do");
                    }
                } catch (ClosedByInterruptException e) {
                    throw Failures.reading(path, e);
                } catch (ClosedChannelException e) {
                    reopen();
                } catch (IOException e) {
                    throw Failures.reading(path, e);
                }
            }
        }

        /** An interrupt of any one thread closes the channel for all. */
        private synchronized void reopen() {
            if (closed) {
                throw new IllegalStateException("The reader of " + path + " is closed.");
            } else if (!channel.isOpen()) {
                channel = newChannel();
            }
        }

        private FileChannel newChannel() {
            try {
                return FileChannel.open(path);
            } catch (IOException e) {
                throw Failures.reading(path, e);
            }
        }

        @Override
        public synchronized void close() {
            closed = true;
            try {
                channel.close();
            } catch (IOException e) {
                throw Failures.reading(path, e);
            }
        }
    }
}
