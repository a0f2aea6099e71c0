package dev.quiver.exec.fused;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import dev.quiver.store.block.RawMemory;
import dev.quiver.store.encoding.Decimals;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the method of one {@link RowLoop}, and keeps the loops by their form. */
final class LoopGenerator {
  /** The locals of the parameters. */
  static final int NUMBERS = 3;

  static final int TARGET = 4;
  private static final int OPERANDS = 1;
  private static final int COUNT = 2;

  /** A loop that is dropped is unloaded with its class. */
  private static final int MOST_KEPT = 512;

  private static final Map<String, RowLoop> KEPT = new ConcurrentHashMap<>();

  /** For each form, the rows that have asked for it. */
  private static final Map<String, Long> WANTED = new ConcurrentHashMap<>();

  private static final ClassDesc OPERAND = describe(LoopOperand.class);

  final CodeBuilder code;
  final int row;
  private final List<Locals> operands = new ArrayList<>();

  /** An operand's fields, copied out before the loop. */
  private record Locals(
      LoopOperand form, int address, int base, int power, int inverse, int array) {}

  private LoopGenerator(CodeBuilder code, LoopOperand[] forms) {
    this.code = code;
    row = code.allocateLocal(TypeKind.INT);
    for (int index = 0; index < forms.length; index++) {
      int power = field(index, "power", CD_double, CD_double);
      int inverse = code.allocateLocal(TypeKind.DOUBLE);
      code.dconst_1().dload(power).ddiv().dstore(inverse);
      ClassDesc element =
          switch (forms[index].kind()) {
            case LONGS -> CD_long;
            case DOUBLES -> CD_double;
            default -> CD_int;
          };
      operands.add(
          new Locals(
              forms[index],
              field(index, "address", CD_long, CD_long),
              field(index, "base", CD_long, CD_long),
              power,
              inverse,
              forms[index].array() == null
                  ? -1
                  : field(index, "array", CD_Object, element.arrayType())));
    }
  }

  /**
   * The loop of this form, which must tell all that the body's code depends on but the operands.
   * Null until enough rows have asked for it.
   */
  static @Nullable RowLoop loop(
      StringBuilder form, LoopOperand[] operands, int rows, Consumer<LoopGenerator> body) {
    for (LoopOperand operand : operands) {
      operand.describe(form);
    }
    String key = form.toString();
    RowLoop known = KEPT.get(key);
    if (known != null) {
      return known;
    }
    if (WANTED.size() > MOST_KEPT) {
      WANTED.clear();
      KEPT.clear();
    }
    if (WANTED.merge(key, (long) rows, Long::sum) < CodegenThreshold.ROWS_TO_REPAY) {
      return null;
    }
    return KEPT.computeIfAbsent(key, _ -> define(operands, body));
  }

  private static RowLoop define(LoopOperand[] operands, Consumer<LoopGenerator> body) {
    byte[] bytes =
        ClassFile.of()
            .build(
                ClassDesc.of(RowLoop.class.getPackageName(), "FusedLoop"),
                type ->
                    type.withInterfaceSymbols(describe(RowLoop.class))
                        .withMethodBody(
                            INIT_NAME,
                            MTD_void,
                            0,
                            code ->
                                code.aload(0)
                                    .invokespecial(CD_Object, INIT_NAME, MTD_void)
                                    .return_())
                        .withMethodBody(
                            "run",
                            MethodTypeDesc.of(
                                CD_long,
                                OPERAND.arrayType(),
                                CD_int,
                                CD_int.arrayType(),
                                CD_Object),
                            ClassFile.ACC_PUBLIC,
                            code -> body.accept(new LoopGenerator(code, operands))));
    try {
      return (RowLoop)
          MethodHandles.lookup()
              .defineHiddenClass(bytes, true)
              .lookupClass()
              .getDeclaredConstructor()
              .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot load a fused loop", e);
    }
  }

  static ClassDesc describe(Class<?> type) {
    return ClassDesc.ofDescriptor(type.descriptorString());
  }

  /** Gives a new local with the target, as an array of this element type. */
  int target(ClassDesc element) {
    int local = code.allocateLocal(TypeKind.REFERENCE);
    code.aload(TARGET).checkcast(element.arrayType()).astore(local);
    return local;
  }

  void forEachRow(Runnable body) {
    Label test = code.newLabel();
    Label end = code.newLabel();
    code.iconst_0().istore(row).labelBinding(test).iload(row).iload(COUNT).if_icmpge(end);
    body.run();
    code.iinc(row, 1).goto_(test).labelBinding(end);
  }

  /** Pushes the row's number of an integer operand, or its digits. */
  void loadLong(int operand) {
    Locals locals = operands.get(operand);
    switch (locals.form().kind()) {
      case INTS -> code.aload(locals.array()).iload(row).iaload().i2l();
      case LONGS -> code.aload(locals.array()).iload(row).laload();
      default -> {
        loadAddress(locals);
        switch (locals.form().width()) {
          case 1 -> read("unsignedByte", CD_int).i2l();
          case 2 -> read("unsignedShort", CD_int).i2l();
          case 4 -> read("getInt", CD_int).i2l();
          default -> read("getLong", CD_long);
        }
      }
    }
    code.lload(locals.base()).ladd();
  }

  void loadDouble(int operand) {
    Locals locals = operands.get(operand);
    switch (locals.form().kind()) {
      case DOUBLES -> code.aload(locals.array()).iload(row).daload();
      case STORED_DOUBLES -> {
        loadAddress(locals);
        read("getDouble", CD_double);
      }
      case STORED_DECIMALS -> {
        loadLong(operand);
        code.l2d()
            .dload(locals.power())
            .dload(locals.inverse())
            .invokestatic(
                describe(Decimals.class),
                "decode",
                MethodTypeDesc.of(CD_double, CD_double, CD_double, CD_double));
      }
      case STORED_INTEGERS, INTS, LONGS -> {
        loadLong(operand);
        code.l2d();
      }
    }
  }

  private void loadAddress(Locals locals) {
    code.lload(locals.address());
    if (locals.array() < 0) {
      code.iload(row);
    } else {
      code.aload(locals.array()).iload(row).iaload();
    }
    code.i2l().loadConstant((long) locals.form().width()).lmul().ladd();
  }

  private CodeBuilder read(String method, ClassDesc result) {
    return code.invokestatic(describe(RawMemory.class), method, MethodTypeDesc.of(result, CD_long));
  }

  private int field(int operand, String name, ClassDesc declared, ClassDesc actual) {
    code.aload(OPERANDS)
        .loadConstant(operand)
        .aaload()
        .invokevirtual(OPERAND, name, MethodTypeDesc.of(declared));
    if (!actual.equals(declared)) {
      code.checkcast(actual);
    }
    int local = code.allocateLocal(TypeKind.from(actual));
    code.storeLocal(TypeKind.from(actual), local);
    return local;
  }
}
