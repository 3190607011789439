package io.github.cputimed.autoconfigure.internal.methods.beans;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reads a method's bytecode. */
public final class MethodBodies {
    private MethodBodies() {}

    /** Whether the method may reach its object's fields other than through a method that a proxy overrides. */
    public static boolean usesState(Method method) {
        Scan scan = new Scan(method);
        return !read(method.getDeclaringClass(), scan) || scan.touchesState;
    }

    /** Returns whether it could. */
    static boolean read(Class<?> type, ClassVisitor visitor) {
        try (InputStream bytes = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
            new ClassReader(Objects.requireNonNull(bytes))
                    .accept(visitor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
            return true;
        } catch (IOException | RuntimeException unreadable) {
            return false;
        }
    }

    private static final class Scan extends ClassVisitor {
        private final Method method;
        private final String self;
        private final Set<String> overridable = new HashSet<>();
        private boolean touchesState;

        Scan(Method method) {
            super(SpringAsmInfo.ASM_VERSION);
            this.method = method;
            this.self = Type.getInternalName(method.getDeclaringClass());
            ReflectionUtils.doWithMethods(
                    method.getDeclaringClass(),
                    each -> overridable.add(each.getName() + Type.getMethodDescriptor(each)),
                    each -> (each.getModifiers() & (Modifier.PRIVATE | Modifier.FINAL)) == 0
                            || each.getDeclaringClass() == Object.class);
        }

        @Override
        public @Nullable MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] exceptions) {
            return name.equals(method.getName()) && descriptor.equals(Type.getMethodDescriptor(method))
                    ? new Body()
                    : null;
        }

        private final class Body extends MethodVisitor {
            Body() {
                super(SpringAsmInfo.ASM_VERSION);
            }

            @Override
            public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
                touchesState |= owner.equals(self) && (opcode == Opcodes.GETFIELD || opcode == Opcodes.PUTFIELD);
            }

            @Override
            public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
                touchesState |= opcode == Opcodes.INVOKESPECIAL
                        ? !name.equals("<init>")
                        : opcode == Opcodes.INVOKEVIRTUAL
                                && owner.equals(self)
                                && !overridable.contains(name + descriptor);
                touchesState |= descriptor.contains("L" + self + ";");
            }

            @Override
            public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
                touchesState |= descriptor.contains("L" + self + ";");
            }
        }
    }
}
