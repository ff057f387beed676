import java.io.File;
import java.util.List;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.flavours.PDFAFlavour;

/** Prints a line for each rule of PDF/A-3u or PDF/UA-1 that a file breaks, and nothing if it conforms. */
public class Conformance {
    private static final List<PDFAFlavour> STANDARDS = List.of(PDFAFlavour.PDFA_3_U, PDFAFlavour.PDFUA_1);

    public static void main(String[] paths) throws Exception {
        VeraGreenfieldFoundryProvider.initialise();
        for (String path : paths) {
            report(new File(path));
        }
    }

    /** One reading of the file serves both standards. */
    private static void report(File file) throws Exception {
        var veraPdf = Foundries.defaultInstance();
        try (var document = veraPdf.createParser(file, STANDARDS.get(0))) {
            document.setFlavours(STANDARDS);
            for (var result : veraPdf.createValidator(STANDARDS).validateAll(document)) {
                result.getFailedChecks().forEach((rule, times) -> System.out.printf(
                    "%s: %s %s-%d (%d)%n",
                    file.getName(), result.getPDFAFlavour(), rule.getClause(), rule.getTestNumber(), times));
            }
        }
    }
}
