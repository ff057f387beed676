"""What the tests share: study folders to edit, synthetic populations and a PDF reader."""
