package book;

import java.math.BigInteger;
import java.security.MessageDigest;
import javax.activation.DataHandler;
import javax.mail.util.ByteArrayDataSource;
import org.apache.axis.MessageContext;
import org.apache.axis.attachments.Attachments;

public class Files {
  /** Says what arrived, because Axis gives the method null for a file that it cannot find. */
  public String upload(String name, DataHandler file) throws Exception {
    if (file == null) return "no file";
    byte[] bytes = file.getInputStream().readAllBytes();
    BigInteger digest = new BigInteger(1, MessageDigest.getInstance("SHA-256").digest(bytes));
    return String.format("%d %064x %s", bytes.length, digest, file.getContentType());
  }

  public DataHandler download(int size, boolean dime) {
    byte[] bytes = new byte[size];
    for (int i = 0; i < size; i++) bytes[i] = (byte) i;
    Attachments attachments = MessageContext.getCurrentContext().getResponseMessage().getAttachmentsImpl();
    attachments.setSendType(dime ? Attachments.SEND_TYPE_DIME : Attachments.SEND_TYPE_MIME);
    return new DataHandler(new ByteArrayDataSource(bytes, "application/octet-stream"));
  }
}
