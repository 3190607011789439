package io.github.cputimed.agent.internal.weave;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.MalformedParametersException;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.ParameterNode;

/**
 * Keeps the names of a class's parameters through a retransformation. Before Java 19 the JVM rebuilds a loaded class's bytes
 * without them (JDK-8240908), and installs those bytes even where no transformer changes anything.
 */
final class ParameterNames {
    private static final boolean JVM_LOSES_THEM = Runtime.version().feature() < 19;

    /** By method name and descriptor. They are kept, as every later retransformation starts from the same bytes. */
    private final Map<Class<?>, Map<String, List<ParameterNode>>> known =
            Collections.synchronizedMap(new WeakHashMap<>());

    /** Call it before the class is first retransformed. False if the names would be lost and cannot be read. */
    boolean remember(Class<?> type) {
        if (!JVM_LOSES_THEM || known.containsKey(type)) {
            return true;
        }
        try {
            known.putIfAbsent(type, byReflection(type));
            return true;
        } catch (LinkageError | MalformedParametersException unreadable) {
            Map<String, List<ParameterNode>> names = fromClassFile(type);
            if (names != null) {
                known.putIfAbsent(type, names);
            }
            return names != null;
        }
    }

    /** The class file with the names put back, or the same array where there are none. */
    byte[] restore(Class<?> type, byte[] classFile) {
        Map<String, List<ParameterNode>> names = known.get(type);
        if (names == null || names.isEmpty()) {
            return classFile;
        }
        ClassReader reader = new ClassReader(classFile);
        ClassNode node = new ClassNode();
        reader.accept(node, 0);
        for (MethodNode method : node.methods) {
            if (method.parameters == null) {
                method.parameters = names.get(method.name + method.desc);
            }
        }
        ClassWriter writer = new ClassWriter(reader, 0);
        node.accept(writer);
        return writer.toByteArray();
    }

    private static Map<String, List<ParameterNode>> byReflection(Class<?> type) {
        Map<String, List<ParameterNode>> names = new HashMap<>();
        for (Method method : type.getDeclaredMethods()) {
            add(names, method.getName() + Type.getMethodDescriptor(method), method);
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            add(names, "<init>" + Type.getConstructorDescriptor(constructor), constructor);
        }
        return names;
    }

    private static void add(Map<String, List<ParameterNode>> names, String key, Executable method) {
        List<ParameterNode> parameters = new ArrayList<>();
        for (Parameter parameter : method.getParameters()) {
            parameters.add(new ParameterNode(
                    parameter.isNamePresent() ? parameter.getName() : null, parameter.getModifiers()));
            if (parameter.isNamePresent() || parameter.getModifiers() != 0) {
                names.put(key, parameters);
            }
        }
    }

    /** For a class whose methods mention one that is missing. */
    private static @Nullable Map<String, List<ParameterNode>> fromClassFile(Class<?> type) {
        try (InputStream file = type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
            if (file == null) {
                return null;
            }
            ClassNode node = new ClassNode();
            new ClassReader(file).accept(node, ClassReader.SKIP_CODE);
            Map<String, List<ParameterNode>> names = new HashMap<>();
            for (MethodNode method : node.methods) {
                if (method.parameters != null) {
                    names.put(method.name + method.desc, method.parameters);
                }
            }
            return names;
        } catch (IOException | RuntimeException unreadable) {
            return null;
        }
    }
}
