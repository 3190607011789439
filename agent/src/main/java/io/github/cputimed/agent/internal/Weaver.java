package io.github.cputimed.agent.internal;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Rewrites {@code VirtualThread.runContinuation} to call a hook before it mounts a thread and after it unmounts it. */
final class Weaver extends ClassVisitor {

    static final String HOOK = "hook";

    private static final String BRIDGE = "java/lang/CpuTimedBridge";
    private static final String HOOK_TYPE = "java/util/function/ObjIntConsumer";
    private static final String THREAD = "java/lang/VirtualThread";
    private static final String CONTINUATION = "jdk/internal/vm/Continuation";

    /** Once on the normal path and once in the handler: the compiler copies a finally block. */
    private static final List<String> EXPECTED = List.of(
            "runContinuation:mount",
            "runContinuation:run",
            "runContinuation:unmount",
            "runContinuation:isDone",
            "runContinuation:unmount",
            "runContinuation:isDone");

    private final List<String> found = new ArrayList<>();
    private boolean readsContinuation;

    private Weaver(ClassVisitor next) {
        super(Opcodes.ASM9, next);
    }

    /** Throws unless the class mounts and unmounts in just the way that the hooks assume. */
    static byte[] weave(byte[] virtualThread) {
        ClassReader reader = new ClassReader(virtualThread);
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        Weaver weaver = new Weaver(writer);
        reader.accept(weaver, 0);
        if (!weaver.found.equals(EXPECTED) || !weaver.readsContinuation) {
            throw new IllegalStateException("VirtualThread mounts its threads in an unknown way: " + weaver.found);
        }
        return writer.toByteArray();
    }

    /** A class for {@code java.lang} that holds the hook, since the JDK's classes cannot see the agent's. */
    static byte[] bridge() {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, BRIDGE, null, "java/lang/Object", null);
        writer.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_VOLATILE, HOOK, "L" + HOOK_TYPE + ";", null, null);
        writer.visitEnd();
        return writer.toByteArray();
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String method, String descriptor, String signature, String[] exceptions) {
        boolean isScheduler = method.equals("runContinuation") && (access & Opcodes.ACC_STATIC) == 0;
        return new MethodVisitor(api, super.visitMethod(access, method, descriptor, signature, exceptions)) {
            @Override
            public void visitFieldInsn(int opcode, String owner, String name, String type) {
                readsContinuation |= isScheduler && name.equals("cont") && type.equals("L" + CONTINUATION + ";");
                super.visitFieldInsn(opcode, owner, name, type);
            }

            @Override
            public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
                boolean mounts = owner.equals(THREAD) && name.equals("mount");
                boolean unmounts = owner.equals(THREAD) && name.equals("unmount");
                if (mounts || unmounts || (isScheduler && owner.equals(CONTINUATION))) {
                    found.add(method + ":" + name);
                }
                if (mounts) {
                    callHook(() -> super.visitLdcInsn(Accounts.MOUNTING));
                }
                super.visitMethodInsn(opcode, owner, name, type, isInterface);
                if (unmounts) {
                    callHook(() -> {
                        super.visitVarInsn(Opcodes.ALOAD, 0);
                        super.visitFieldInsn(Opcodes.GETFIELD, THREAD, "cont", "L" + CONTINUATION + ";");
                        super.visitMethodInsn(Opcodes.INVOKEVIRTUAL, CONTINUATION, "isDone", "()Z", false);
                    });
                }
            }

            private void callHook(Runnable pushEvent) {
                super.visitFieldInsn(Opcodes.GETSTATIC, BRIDGE, HOOK, "L" + HOOK_TYPE + ";");
                super.visitVarInsn(Opcodes.ALOAD, 0);
                pushEvent.run();
                super.visitMethodInsn(Opcodes.INVOKEINTERFACE, HOOK_TYPE, "accept", "(Ljava/lang/Object;I)V", true);
            }
        };
    }
}
