package jbuild.serve;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MediaTypesTest {
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          feed.xsl,      application/xslt+xml
          feed.XSLT,     application/xslt+xml
          feed.atom,     application/atom+xml
          index.htm,     text/html; charset=utf-8
          a.min.cjs,     text/javascript; charset=utf-8
          post.markdown, text/plain; charset=utf-8
          talks.ics,     text/calendar; charset=utf-8
          me.jsonld,     application/ld+json
          photo.JPG,     image/jpeg
          photo.jxl,     image/jxl
          old.eot,       application/vnd.ms-fontobject
          talk.m4a,      audio/mp4
          talk.opus,     audio/ogg
          talk.wav,      audio/wav
          clip.ogv,      video/ogg
          live.m3u8,     application/vnd.apple.mpegurl
          scene.glb,     model/gltf-binary
          book.epub,     application/epub+zip
          all.tar.gz,    application/gzip
          all.tar,       application/x-tar
          a.unheard-of,  application/octet-stream
          CNAME,         application/octet-stream
          """)
  void aFileHasTheTypeOfItsEnding(String name, String type) {
    assertThat(MediaTypes.of(name)).isEqualTo(type);
  }
}
