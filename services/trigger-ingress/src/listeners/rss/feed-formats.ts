import type { AtomFeed, JsonFeed, RdfFeed, RssFeed } from 'feedsmith';

/** An item of any format, with its fields as they were written. */
export interface Entry {
  id?: string;
  title?: string;
  link?: string;
  published?: string;
  author?: string;
  summary?: string;
  content?: string;
  categories?: (string | undefined)[];
  enclosures?: { url?: string; type?: string; length?: number }[];
}

export interface Feed {
  title?: string;
  link?: string;
  description?: string;
  entries: Entry[];
}

const nameOf = (people: { name?: string; email?: string }[] = []) => people[0]?.name ?? people[0]?.email;

/** The fields that RSS 1.0 and 2.0 share. */
const fromItem = ({ title, link, description, content, dc }: RdfFeed.Item<string> | RssFeed.Item<string>): Entry => ({
  title: title ?? dc?.titles?.[0],
  link,
  published: dc?.dates?.[0],
  author: dc?.creators?.[0],
  summary: description ?? dc?.descriptions?.[0],
  content: content?.encoded,
  categories: dc?.subjects,
});

export function fromRss({ title, link, description, items = [] }: RssFeed.Feed<string>): Feed {
  const entries = items.map((item): Entry => {
    const { guid, pubDate, authors, categories, enclosures } = item;
    const shared = fromItem(item);
    const isPermalink = guid?.isPermaLink !== false && /^https?:\/\//i.test(guid?.value ?? '');
    return {
      ...shared,
      id: guid?.value,
      link: shared.link ?? (isPermalink ? guid?.value : undefined),
      published: pubDate ?? shared.published,
      author: shared.author ?? nameOf(authors),
      categories: categories?.map(({ name }) => name) ?? shared.categories,
      enclosures,
    };
  });
  return { title, link, description, entries };
}

export function fromRdf({ title, link, description, items = [] }: RdfFeed.Feed<string>): Feed {
  return { title, link, description, entries: items.map((item) => ({ ...fromItem(item), id: item.rdf?.about })) };
}

function alternateOf(links: AtomFeed.Link<string>[] = []): string | undefined {
  const alternates = links.filter(({ rel = 'alternate' }) => rel === 'alternate');
  return (alternates.find(({ type = 'text/html' }) => type.includes('html')) ?? alternates[0])?.href;
}

export function fromAtom(feed: AtomFeed.Feed<string>): Feed {
  const entries = (feed.entries ?? []).map((entry): Entry => ({
    id: entry.id,
    title: entry.title?.value,
    link: alternateOf(entry.links),
    published: entry.published ?? entry.updated,
    author: nameOf(entry.authors ?? feed.authors),
    summary: entry.summary?.value,
    content: entry.content?.value,
    categories: entry.categories?.map(({ term }) => term),
    enclosures: entry.links
      ?.filter(({ rel }) => rel === 'enclosure')
      .map(({ href, type, length }) => ({ url: href, type, length })),
  }));
  return { title: feed.title?.value, link: alternateOf(feed.links), description: feed.subtitle?.value, entries };
}

export function fromJson(feed: JsonFeed.Feed<string>): Feed {
  const entries = (feed.items ?? []).map((item): Entry => ({
    id: item.id,
    title: item.title,
    link: item.url,
    published: item.date_published ?? item.date_modified,
    author: nameOf(item.authors ?? feed.authors),
    summary: item.summary,
    content: item.content_html ?? item.content_text,
    categories: item.tags,
    enclosures: item.attachments?.map((file) => ({
      url: file.url,
      type: file.mime_type,
      length: file.size_in_bytes,
    })),
  }));
  return { title: feed.title, link: feed.home_page_url, description: feed.description, entries };
}
