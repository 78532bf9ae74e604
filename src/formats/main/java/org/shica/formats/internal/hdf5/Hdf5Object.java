package org.shica.formats.internal.hdf5;

import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.ObjectHeader;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.Message;
import io.jhdf.object.message.ObjectHeaderContinuationMessage;
import io.jhdf.object.message.SymbolTableMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A group or a dataset, as the messages of its header. jHDF's own objects give up a whole group over one member or
 * attribute that it cannot parse, such as a virtual dataset, or a Boolean in a file of the latest format.
 */
final class Hdf5Object {
    private static final int HAS_ORDER = 0x04;
    private static final int HAS_LIMITS = 0x10;
    private static final int HAS_TIMES = 0x20;
    private static final int SOFT_LINK = 2;

    final HdfBackingStorage storage;
    private final List<Message> messages = new ArrayList<>();

    Hdf5Object(HdfBackingStorage storage, long address) {
        this.storage = storage;
        ByteBuffer lead = storage.readBufferFromAddress(address, 6);
        if (lead.get(0) == 1) {
            messages.addAll(ObjectHeader.readObjectHeader(storage, address).getMessages());
        } else {
            int flags = lead.get(5);
            int sizeAt = 6 + ((flags & HAS_TIMES) == 0 ? 0 : 16) + ((flags & HAS_LIMITS) == 0 ? 0 : 4);
            int width = 1 << (flags & 3);
            int size = Utils.readBytesAsUnsignedInt(storage.readBufferFromAddress(address + sizeAt, width), width);
            readMessages(checked(address, sizeAt + width + size).position(sizeAt + width), (flags & HAS_ORDER) != 0);
        }
    }

    /** Returns a block of the file, after a test of the checksum that follows it. */
    ByteBuffer checked(long address, int size) {
        ByteBuffer block = storage.readBufferFromAddress(address, size + Integer.BYTES);
        ChecksumUtils.validateChecksum(block);
        return block.rewind().limit(size);
    }

    <T extends Message> Optional<T> message(Class<T> type) {
        return messages.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    /** Returns the addresses of a group's members by name, without symbolic links. */
    Map<String, Long> members() {
        Map<String, Long> members = new LinkedHashMap<>();
        message(SymbolTableMessage.class).ifPresent(table -> {
            ByteBuffer names = new LocalHeap(storage, table.getLocalHeapAddress()).getDataBuffer();
            for (long node :
                    BTreeV1.createGroupBTree(storage, table.getBTreeAddress()).getChildAddresses()) {
                for (SymbolTableEntry entry : new GroupSymbolTableNode(storage, node).getSymbolTableEntries()) {
                    if (entry.getCacheType() != SOFT_LINK) {
                        String name = Utils.readUntilNull(names.position(entry.getLinkNameOffset()));
                        members.put(name, entry.getObjectHeaderAddress());
                    }
                }
            }
        });
        List<Message> all = new ArrayList<>(messages);
        message(LinkInfoMessage.class)
                .filter(info -> info.getBTreeNameIndexAddress() != Constants.UNDEFINED_ADDRESS)
                .ifPresent(info -> {
                    FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
                    for (var link : new BTreeV2<LinkNameForIndexedGroupRecord>(storage, info.getBTreeNameIndexAddress())
                            .getRecords()) {
                        all.add(LinkMessage.fromBuffer(heap.getId(link.getId()), storage.getSuperblock()));
                    }
                });
        for (Message message : all) {
            if (message instanceof LinkMessage link && link.getLinkType() == LinkMessage.LinkType.HARD) {
                members.put(link.getLinkName(), link.getHardLinkAddress());
            }
        }
        return members;
    }

    Map<String, AttributeMessage> attributes() {
        List<Message> all = new ArrayList<>(messages);
        message(AttributeInfoMessage.class)
                .filter(info -> info.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS)
                .ifPresent(info -> {
                    FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
                    for (var stored : new BTreeV2<AttributeNameForIndexedAttributesRecord>(
                                    storage, info.getAttributeNameBTreeAddress())
                            .getRecords()) {
                        typed(() -> new AttributeMessage(heap.getId(stored.getHeapId()), storage, stored.getFlags()))
                                .ifPresent(all::add);
                    }
                });
        Map<String, AttributeMessage> attributes = new LinkedHashMap<>();
        for (Message message : all) {
            if (message instanceof AttributeMessage attribute) {
                attributes.put(attribute.getName(), attribute);
            }
        }
        return attributes;
    }

    private void readMessages(ByteBuffer block, boolean ordered) {
        int lead = ordered ? 6 : 4;
        while (block.remaining() >= lead) {
            int start = block.position();
            int type = block.get(start);
            int end = start + lead + block.getChar(start + 1);
            Supplier<Message> parser = () -> Message.readObjectHeaderV2Message(block, storage, ordered);
            if (type == DataTypeMessage.MESSAGE_TYPE || type == AttributeMessage.MESSAGE_TYPE) {
                typed(parser).ifPresent(messages::add);
            } else if (type == ObjectHeaderContinuationMessage.MESSAGE_TYPE) {
                ObjectHeaderContinuationMessage more = (ObjectHeaderContinuationMessage) parser.get();
                readMessages(
                        checked(more.getOffset(), more.getLength() - Integer.BYTES)
                                .position(4),
                        ordered);
            } else {
                messages.add(parser.get());
            }
            block.position(end);
        }
    }

    /** Parses a message that holds a data type. Its checksum was right, and the types that fail are no numbers. */
    private static Optional<Message> typed(Supplier<Message> parser) {
        try {
            return Optional.of(parser.get());
        } catch (RuntimeException notNumbers) {
            return Optional.empty();
        }
    }
}
