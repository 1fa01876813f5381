from spacy_ws.cli import main

main()
