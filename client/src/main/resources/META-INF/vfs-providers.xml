<?xml version="1.0" encoding="UTF-8"?>
<providers>
  <provider class-name="pcss.client.vfs.PcssFileProvider">
    <scheme name="pcss"/>
    <scheme name="pcsss"/>
  </provider>
</providers>
