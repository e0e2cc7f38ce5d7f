import java.io.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.function.BooleanSupplier;
import javax.xml.parsers.*;
import org.w3c.dom.*;
import org.xcsp.common.Utilities;
import org.xcsp.common.domains.Domains.*;
import org.xcsp.common.domains.Values.IntegerEntity;
import org.xcsp.parser.XParser;
import org.xcsp.parser.callbacks.SolutionChecker;
import org.xcsp.parser.entries.ParsingEntry.CEntry;
import org.xcsp.parser.entries.XObjectives.XObj;
import org.xcsp.parser.entries.XVariables.*;

/**
 * Lists the solutions of each instance that standard input names, by asking the reference
 * checker about every assignment of the variables in use.
 *
 * <p>The answer for an instance is "undecided REASON", or else "variables NAMES", a line of
 * values and costs for each solution, and "end".
 *
 * <p>The checker knows no meta-constraint. It judges their parts, and they are joined here.
 */
public class Reference {
  /** Beyond this many steps of enumeration, an instance is undecided. */
  static final int MAX_STEPS = 40_000;

  static final List<String> CONNECTIVES = List.of("and", "or", "not", "xor", "iff", "ifThen", "ifThenElse");

  final Document document;
  final SolutionChecker checker;
  /** The checker's own record of the solution, which is changed in place. */
  final Map<XVar, Object> assignment;
  /** The ordinary constraints, groups and slides, wherever they stood. */
  final List<Element> leaves = new ArrayList<>();
  final List<Map<List<Object>, Boolean>> verdicts = new ArrayList<>();
  final StringBuilder answer = new StringBuilder();
  XParser parser;
  List<XVar> used;
  int steps;

  /** A constraint of the instance, made of the leaves from first up to end. */
  record Rule(BooleanSupplier holds, int first, int end) {}

  public static void main(String[] arguments) throws Exception {
    PrintStream out = System.out;
    PrintStream silence = new PrintStream(OutputStream.nullOutputStream());
    DocumentBuilder xml = DocumentBuilderFactory.newInstance().newDocumentBuilder();
    System.setOut(silence);
    System.setErr(silence);
    for (String path : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
      try {
        out.print(new Reference(xml, path).solutions());
      } catch (Exception | AssertionError e) {
        out.println("undecided " + e.toString().lines().findFirst().orElse(""));
      }
    }
    out.flush();
  }

  @SuppressWarnings("unchecked")
  Reference(DocumentBuilder xml, String path) throws Exception {
    document = xml.parse(new File(path));
    // Given no output to check, the constructor only sets the checker up.
    checker = new SolutionChecker(path, InputStream.nullInputStream(), null, null, true);
    checker.violatedCtrs = new ArrayList<>();
    checker.invalidObjs = new ArrayList<>();
    Element blank = document.createElement("instantiation");
    blank.appendChild(document.createElement("list"));
    blank.appendChild(document.createElement("values"));
    Field slot = field(checker, "solution");
    Constructor<?> constructor = slot.getType().getDeclaredConstructor(SolutionChecker.class, Element.class);
    constructor.setAccessible(true);
    Object solution = constructor.newInstance(checker, blank);
    slot.set(checker, solution);
    assignment = (Map<XVar, Object>) field(solution, "map").get(solution);
  }

  static Field field(Object owner, String name) throws Exception {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  String solutions() throws Exception {
    List<Rule> rules = new ArrayList<>();
    Element section = (Element) document.getElementsByTagName("constraints").item(0);
    if (section != null) {
      // PyCSP3 misspells the template of a slide that is stated directly.
      for (Node misspelt; (misspelt = document.getElementsByTagName("intention").item(0)) != null; ) {
        document.renameNode(misspelt, null, "intension");
      }
      collect(section, rules);
      section.setTextContent("");
      leaves.forEach(section::appendChild);
    }
    parser = new XParser(document, new String[0]);
    used = parser.mapForVars.values().stream().filter(x -> x.degree > 0).toList();
    answer.append("variables");
    List<List<Rule>> due = new ArrayList<>(List.of(new ArrayList<>()));
    for (XVar x : used) {
      checker.loadVar(x);
      answer.append(' ').append(x.id);
      due.add(new ArrayList<>());
    }
    for (Rule rule : rules) {
      int depth = 0;
      for (CEntry entry : parser.cEntries.subList(rule.first, rule.end)) {
        for (XVar x : entry.vars()) {
          depth = Math.max(depth, used.indexOf(x) + 1);
        }
      }
      due.get(depth).add(rule);
    }
    answer.append('\n');
    extend(0, due);
    return answer + "end\n";
  }

  void collect(Element parent, List<Rule> rules) {
    for (Element child : Utilities.childElementsOf(parent)) {
      if (child.getTagName().equals("block")) {
        collect(child, rules);
      } else {
        int first = leaves.size();
        BooleanSupplier holds = meaning(child);
        rules.add(new Rule(holds, first, leaves.size()));
      }
    }
  }

  BooleanSupplier meaning(Element e) {
    for (String attribute : List.of("reifiedBy", "hreifiedFrom", "hreifiedTo")) {
      if (!e.hasAttribute(attribute)) {
        continue;
      }
      Element test = document.createElement("intension");
      test.setTextContent("eq(" + e.getAttribute(attribute) + ",1)");
      e.removeAttribute(attribute);
      BooleanSupplier flag = meaning(test);
      BooleanSupplier rest = meaning(e);
      List<BooleanSupplier> parts = attribute.equals("hreifiedTo") ? List.of(rest, flag) : List.of(flag, rest);
      return () -> join(attribute.equals("reifiedBy") ? "iff" : "ifThen", parts);
    }
    if (CONNECTIVES.contains(e.getTagName())) {
      List<BooleanSupplier> parts = Arrays.stream(Utilities.childElementsOf(e)).map(this::meaning).toList();
      return () -> join(e.getTagName(), parts);
    }
    // The checker takes a group of meta-constraints for a conjunction, or fails.
    for (Element template : Utilities.childElementsOf(e)) {
      boolean reified = template.hasAttribute("hreifiedFrom") || template.hasAttribute("hreifiedTo");
      if (reified || template.hasAttribute("reifiedBy") && !template.getTagName().equals("element")) {
        throw new UnsupportedOperationException("a reified template");
      }
    }
    int leaf = leaves.size();
    leaves.add(e);
    verdicts.add(new HashMap<>());
    return () -> holds(leaf);
  }

  static boolean join(String connective, List<BooleanSupplier> parts) {
    List<Boolean> truths = parts.stream().map(BooleanSupplier::getAsBoolean).toList();
    int count = Collections.frequency(truths, true);
    return switch (connective) {
      case "and" -> count == truths.size();
      case "or" -> count > 0;
      case "not" -> count == 0;
      case "xor" -> count % 2 == 1;
      case "iff" -> count == 0 || count == truths.size();
      case "ifThen" -> !truths.get(0) || truths.get(1);
      default -> truths.get(truths.get(0) ? 1 : 2);
    };
  }

  boolean holds(int leaf) {
    CEntry entry = parser.cEntries.get(leaf);
    List<Object> values = Arrays.stream(entry.vars()).map(assignment::get).toList();
    return verdicts.get(leaf).computeIfAbsent(values, unused -> ask(entry, leaves.get(leaf)));
  }

  boolean ask(CEntry entry, Element e) {
    checker.implem().allIds.clear();
    checker.violatedCtrs.clear();
    try {
      checker.loadConstraints(List.of(entry));
    } catch (ArrayIndexOutOfBoundsException outside) {
      // This is how the checker rejects an index or a successor outside its list.
      if (is(e, "element") || is(e, "circuit")) {
        return false;
      }
      throw outside;
    } catch (RuntimeException failure) {
      // And this is how it rejects a table without a tuple that fits the domains.
      if (String.valueOf(failure.getMessage()).startsWith("Constraint with only conflicts")) {
        return false;
      }
      throw failure;
    }
    return checker.violatedCtrs.isEmpty();
  }

  static boolean is(Element e, String name) {
    return e.getTagName().equals(name) || e.getElementsByTagName(name).getLength() > 0;
  }

  void extend(int depth, List<List<Rule>> due) throws Exception {
    if (++steps > MAX_STEPS) {
      throw new IllegalStateException("too many assignments");
    }
    if (!due.get(depth).stream().allMatch(rule -> rule.holds.getAsBoolean())) {
      return;
    }
    if (depth == used.size()) {
      report();
      return;
    }
    XVar x = used.get(depth);
    for (Object value : domain(x)) {
      assignment.put(x, value);
      extend(depth + 1, due);
    }
  }

  static Object[] domain(XVar x) {
    if (x.dom instanceof DomSymbolic symbols) {
      return symbols.values;
    }
    int[] values = IntegerEntity.toIntArray((IntegerEntity[]) ((Dom) x.dom).values, MAX_STEPS);
    return Arrays.stream(values).mapToObj(Long::valueOf).toArray();
  }

  void report() throws Exception {
    for (XVar x : used) {
      answer.append(' ').append(assignment.get(x));
    }
    for (Object objective : parser.oEntries) {
      checker.implem().allIds.clear();
      checker.loadObj((XObj) objective);
      answer.append(' ').append(field(checker, "competitionComputedCost").get(checker));
    }
    answer.append('\n');
  }
}
