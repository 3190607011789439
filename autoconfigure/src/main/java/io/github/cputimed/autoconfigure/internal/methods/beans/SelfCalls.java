package io.github.cputimed.autoconfigure.internal.methods.beans;

import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/** Finds the methods that a class calls on itself, by reading its bytecode. */
public final class SelfCalls extends ClassVisitor {

    private final Set<String> ownTypes;
    private final Set<String> called = new HashSet<>();

    private SelfCalls(List<Class<?>> hierarchy) {
        super(SpringAsmInfo.ASM_VERSION);
        this.ownTypes = hierarchy.stream().map(Type::getInternalName).collect(Collectors.toSet());
    }

    public static List<Method> among(List<Method> methods, List<Class<?>> hierarchy) {
        SelfCalls calls = new SelfCalls(hierarchy);
        hierarchy.stream()
                .filter(type -> !InfrastructureBeans.isFrameworkClass(type))
                .forEach(type -> MethodBodies.read(type, calls));
        return methods.stream()
                .filter(method -> calls.called.contains(method.getName() + Type.getMethodDescriptor(method)))
                .toList();
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
            int access, String name, String descriptor, String signature, String[] exceptions) {
        return (access & Opcodes.ACC_BRIDGE) != 0 ? null : new Caller(name, descriptor);
    }

    private boolean isOwn(Type type) {
        return type.getSort() == Type.OBJECT && ownTypes.contains(type.getInternalName());
    }

    /** A method that gets hold of another object of its type may be calling its own proxy, so from there on it is passed over. */
    private final class Caller extends MethodVisitor {

        private final String name;
        private boolean holdsAnother;

        Caller(String name, String descriptor) {
            super(SpringAsmInfo.ASM_VERSION);
            this.name = name;
            this.holdsAnother = Stream.of(Type.getArgumentTypes(descriptor)).anyMatch(SelfCalls.this::isOwn);
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String field, String descriptor) {
            holdsAnother |= isOwn(Type.getType(descriptor));
        }

        @Override
        public void visitTypeInsn(int opcode, String type) {
            holdsAnother |= ownTypes.contains(type);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String method, String descriptor, boolean isInterface) {
            // Recursion and a call to the overridden method are part of one call.
            if (!holdsAnother && ownTypes.contains(owner) && !method.equals(name)) {
                called.add(method + descriptor);
            }
            holdsAnother |= isOwn(Type.getReturnType(descriptor));
        }

        @Override
        public void visitInvokeDynamicInsn(String method, String descriptor, Handle bootstrap, Object... arguments) {
            for (Object argument : arguments) {
                if (argument instanceof Handle target && target.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
                    visitMethodInsn(
                            Opcodes.INVOKEVIRTUAL, target.getOwner(), target.getName(), target.getDesc(), false);
                }
            }
        }
    }
}
