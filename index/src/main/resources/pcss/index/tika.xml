<?xml version="1.0" encoding="UTF-8"?>
<!-- Every parser that may run. Tika's default set would also start programs found on the PATH. -->
<properties>
  <parsers>
    <parser class="org.apache.tika.parser.txt.TXTParser"/>
    <parser class="org.apache.tika.parser.html.JSoupParser"/>
    <parser class="org.apache.tika.parser.mail.RFC822Parser"/>
    <parser class="org.apache.tika.parser.mbox.MboxParser"/>
    <parser class="org.apache.tika.parser.pdf.PDFParser"/>
    <parser class="org.apache.tika.parser.microsoft.OfficeParser"/>
    <parser class="org.apache.tika.parser.microsoft.ooxml.OOXMLParser"/>
    <parser class="org.apache.tika.parser.microsoft.rtf.RTFParser"/>
    <parser class="org.apache.tika.parser.odf.OpenDocumentParser"/>
    <parser class="org.apache.tika.parser.epub.EpubParser"/>
    <parser class="org.apache.tika.parser.mp3.Mp3Parser"/>
    <parser class="org.apache.tika.parser.mp4.MP4Parser"/>
    <parser class="org.gagravarr.tika.FlacParser"/>
    <parser class="org.gagravarr.tika.OpusParser"/>
    <parser class="org.gagravarr.tika.VorbisParser"/>
  </parsers>
</properties>
